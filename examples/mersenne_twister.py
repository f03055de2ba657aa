"""Predict Python's random() from 700 of its floats."""

import random

import minlfsr

source = minlfsr.identify([random.random() for _ in range(700)])
print("found:", source.known_as[0])
print("next 1000 predicted:", source.predict(1000) == [random.random() for _ in range(1000)])
