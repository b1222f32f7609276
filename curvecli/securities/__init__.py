"""From a vendor's rows to what each security is: its contract, its currency and its price."""
