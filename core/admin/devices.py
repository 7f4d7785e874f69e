"""Keeps the authenticator apps' keys out of the admin."""

from django.contrib import admin
from django_otp.plugins.otp_totp import admin as totp_admin

# Its pages show each person's key, and an auditor may view every model.
admin.site.unregister(totp_admin.TOTPDevice)
