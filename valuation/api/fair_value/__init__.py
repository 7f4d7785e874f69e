"""The API of fair values, expert inputs and appraisals."""
