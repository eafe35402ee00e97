# Any number of workers share one lock. Café rules: one at a time.
vars
    idle waiting busy lock

rules
    idle >= 1 ->
        idle' = idle - 1,
        waiting' = waiting + 1;

    waiting >= 1, lock >= 1 ->
        waiting' = waiting - 1,
        lock' = lock - 1,
        busy' = busy + 1;

    busy >= 1 ->
        busy' = busy - 1,
        idle' = idle + 1,
        lock' = lock + 1;

init
    idle >= 1, waiting = 0, busy = 0, lock = 1

target
    busy >= 2
    busy >= 1,
    lock >= 1

invariants
    busy = 1, lock = 1
