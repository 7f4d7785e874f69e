"""The base proposal types that other apps build on. This app registers none of its own."""
