"""Life records whose states stand in words, or whose times stand in two columns."""
