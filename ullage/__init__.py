"""Plan fuel supply, run the plans through disturbed futures, and compare them."""
