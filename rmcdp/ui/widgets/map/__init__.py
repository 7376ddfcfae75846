"""The map of plants and sites. It is drawn by Leaflet, which needs no internet and can pick a point."""
