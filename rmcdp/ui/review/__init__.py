"""The Review page: a day or a span afterwards, and the times that are learned from them."""
