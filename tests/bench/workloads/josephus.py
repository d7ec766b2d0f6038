from collections import deque
def out(ring):
    while len(ring) > 2:
        ring.rotate(-2)
        ring.popleft()
    return ring[-1]
print(out(deque(range(1000000))))
