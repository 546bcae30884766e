"""Work orders: bad actors, and the ages between renewals."""
