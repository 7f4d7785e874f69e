"""What programs may import from Fairfloat: see docs/compatibility.md."""
