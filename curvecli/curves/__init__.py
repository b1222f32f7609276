"""A curve as data, with its interpolation schemes and models. It knows no instrument."""
