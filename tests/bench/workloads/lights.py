def run(n):
    phase = stops = 0
    for _ in range(n):
        if phase == 0: stops += 1; phase = 1
        elif phase == 1: phase = 2
        else: phase = 0
    return stops
print(run(10000000))
