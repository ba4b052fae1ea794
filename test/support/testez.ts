// Runs spec functions with TestEZ, on Lune or inside an engine.
import TestEZ from "@rbxts/testez";

export interface SpecResults {
	successCount: number;
	failureCount: number;
	/** Each starts with the title of its test. */
	failures: string[];
}

interface ResultNode {
	planNode: { phrase: string };
	children: ResultNode[];
	errors: string[];
}

const { TestPlanner, TestRunner } = TestEZ as unknown as {
	TestPlanner: { createPlan: (modules: object[]) => unknown };
	TestRunner: { runPlan: (plan: unknown) => SpecResults & { children: ResultNode[] } };
};

function removeRunnerFrames(message: string): string {
	const isRunner = (line: string): boolean =>
		["testez", "run%-spec", "/boot:"].some((name) => line.find(name)[0] !== undefined);
	return message
		.split("\n")
		.filter((line) => !isRunner(line))
		.join("\n");
}

function collectFailures(nodes: ResultNode[], path: string, failures: string[]): string[] {
	for (const { planNode, errors, children } of nodes) {
		for (const message of errors) failures.push(`${path}${planNode.phrase}\n    ${removeRunnerFrames(message)}`);
		collectFailures(children, `${path}${planNode.phrase} > `, failures);
	}
	return failures;
}

export function runSpec(name: string, method: unknown): SpecResults {
	const results = TestRunner.runPlan(TestPlanner.createPlan([{ method, path: [name], pathStringForSorting: name }]));
	return {
		successCount: results.successCount,
		failureCount: results.failureCount,
		failures: collectFailures(results.children, "", []),
	};
}
