"""The app's messages, explanations, workbooks and printed documents."""
