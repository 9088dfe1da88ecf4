"""Reads twelve heights a line and prints GUDHI's three diagrams a line. With --time, prints microseconds a computation."""
import sys
import time

import gudhi


def torus(heights: list[float]) -> gudhi.SimplexTree:
    tree = gudhi.SimplexTree()
    for root in range(12):
        for third in (3, 4):
            tree.insert([root, (root + third) % 12, (root + 7) % 12])
    for simplex, _ in list(tree.get_simplices()):
        tree.assign_filtration(simplex, max(heights[vertex] for vertex in simplex))
    return tree


trees = [torus([float(word) for word in line.split()]) for line in sys.stdin]
start = time.perf_counter()
for tree in trees:
    tree.compute_persistence(persistence_dim_max=True)
if "--time" in sys.argv:
    print((time.perf_counter() - start) * 1e6 / len(trees))
else:
    for tree in trees:
        diagrams = (sorted(map(tuple, tree.persistence_intervals_in_dimension(degree))) for degree in range(3))
        print(" | ".join(" ".join(f"{birth:.0f},{death:.0f}" for birth, death in points) for points in diagrams))
