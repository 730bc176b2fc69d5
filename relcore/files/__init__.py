"""Tables, model files and study files: in and out."""
