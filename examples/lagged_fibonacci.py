"""Recover a lagged Fibonacci generator modulo 2^32, and run it forwards and backwards."""

import numpy as np

import minlfsr

outputs = np.random.default_rng(1).integers(0, 2**32, 55).tolist()
while len(outputs) < 400:
    outputs.append((outputs[-24] + outputs[-55]) % 2**32)

source = minlfsr.identify(outputs[100:250])
lags = [lag for lag, tap in enumerate(source.register.signature, 1) if tap]
print("lags:", lags)
print("later outputs predicted:", source.predict(150) == outputs[250:])
print(
    "earlier outputs recovered:", [source.register.term(k) for k in range(-100, 0)] == outputs[:100]
)
