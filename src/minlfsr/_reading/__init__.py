"""Terms from files and text as people keep them."""
