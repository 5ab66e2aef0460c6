import itertools, json, subprocess, sys
aigsh = subprocess.Popen(["aigsh", "-json", sys.argv[1]], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)
def ask(line):
    print(line, file=aigsh.stdin, flush=True)
    return json.loads(aigsh.stdout.readline())
ask("strash; save start")
tried = ["; ".join(passes) for passes in itertools.product(["balance", "rewrite", "refactor", "resub"], repeat=3)]
answers = {steps: ask(f"load start; {steps}; print_stats") for steps in tried}
ands, steps = min((answer["results"][-1]["ands"], steps) for steps, answer in answers.items() if answer["ok"])
print(f"{ands} ANDs after {steps}")
