"""The pages of fair values, expert inputs and appraisals."""
