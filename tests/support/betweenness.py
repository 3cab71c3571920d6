"""The cost of an order in a problem of betweenness, from its definition."""


def betweenness_cost(problem, order):
    place = {item: index for index, item in enumerate(order)}
    terms = zip(problem.middle.tolist(), *problem.ends.tolist(), problem.weight, strict=True)
    return problem.constant + sum(
        weight for k, i, j, weight in terms if (place[i] < place[k]) != (place[j] < place[k])
    )
