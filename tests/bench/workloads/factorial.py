product = 1
for n in range(1, 20001): product *= n
print((product > 0) - (product < 0))
