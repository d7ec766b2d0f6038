def safe(rows, column):
    gap = 1
    for row in rows:
        distance = abs(row - column)
        if distance == 0 or distance == gap: return False
        gap += 1
    return True
def place(rows, size):
    if len(rows) == size: return 1
    return sum(place([column] + rows, size) for column in range(size) if safe(rows, column))
print(place([], 10))
