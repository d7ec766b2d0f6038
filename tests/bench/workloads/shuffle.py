def shuffled(size):
    table = list(range(size))
    for i in range(size):
        j = i * 7919 % size
        table[i], table[j] = table[j], table[i]
    return table[1234]
print(shuffled(50000))
