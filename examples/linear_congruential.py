"""Find an unknown generator modulo 2^64 from the top halves of 60 terms."""

import minlfsr

terms = [2026]
while len(terms) < 100:
    terms.append((6364136223846793005 * terms[-1] + 1442695040888963407) % 2**64)
outputs = [term >> 32 for term in terms]

source = minlfsr.identify(outputs[:60])
print("multiplier:", source.register.feedback[-1])
print("hidden bits:", source.hidden_bits)
# The low bits of the increment stay open, so the prediction ends where they would matter.
following = source.predict(40)
print("predicted rightly:", following == outputs[60 : 60 + len(following)])
print("how many:", len(following))
