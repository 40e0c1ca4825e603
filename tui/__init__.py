"""The terminal: the app and the command line. Its public interface is the commands."""
