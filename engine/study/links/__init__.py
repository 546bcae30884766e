"""How one item's results reach another: by a life that it offers, or by values that it feeds."""
