"""Methods that can prove a plan best. Each takes only the features that its scope declares."""
