"""A plan on the road, where drives and unloadings take more or less time than planned. Start at `simulator.py`."""
