"""What quantities are called, and how their values are printed."""
