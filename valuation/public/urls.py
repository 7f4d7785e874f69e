"""The public addresses of the valuation rules."""

from django.urls import path

from valuation.public import views

app_name = "valuation"
urlpatterns = [
    path("", views.rules, name="rules"),
    path("<slug:code>/<int:number>/", views.rules, name="version"),
]
