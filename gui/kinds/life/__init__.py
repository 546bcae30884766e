"""Life records on the Data and Weibull paper tabs."""
