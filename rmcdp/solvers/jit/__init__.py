"""Compiling the kernels of the searches and the bounds, and keeping their machine code."""
