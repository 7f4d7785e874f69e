"""The mark of a demo's database."""

from django.db import models


class Demo(models.Model):
    """Marks a database as the demo's, so that its pages say so and no real one has its passwords reset."""

    loaded_on = models.DateField()

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return f"The demo of {self.loaded_on}"
