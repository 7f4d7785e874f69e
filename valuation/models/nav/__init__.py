"""Operations, net asset values, and what ties them together."""
