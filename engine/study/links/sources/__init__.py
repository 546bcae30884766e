"""What each kind of data set gives: a `LifeSource`, a `Supplier`, or both. Found by discovery."""
