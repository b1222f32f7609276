extends: nelson-siegel
name: svensson
description: Svensson fitted to the quoted rates of any market.
fit: {model: svensson}
