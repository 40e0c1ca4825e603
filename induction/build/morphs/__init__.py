"""From glossed words to the classes and slots of an ordinary grammar."""
