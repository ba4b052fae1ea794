// Runs spec files. The arguments are their comma-separated paths under test/specs, and the path of the Node binary.
import { host, process } from "../../rehearsal/simulator/host/lune";
import { runSpec } from "./testez";

// The garbage collector runs whenever the heap has doubled. This ballast makes that rare, which saves a tenth of the time.
(_G as Record<string, unknown>).ballast = buffer.create(100_000_000);

let [passedCount, failedCount] = [0, 0];
for (const name of host.args[0].split(",")) {
	const { successCount, failureCount, failures } = runSpec(name, host.load(`test/specs/${name}`));
	if (successCount === 0 && failures.isEmpty()) failures.push(`${name} holds no test.`);
	for (const failure of failures) print(failure);
	passedCount += successCount;
	failedCount += math.max(failureCount, failures.isEmpty() ? 0 : 1);
}
print(`${passedCount} passed, ${failedCount} failed`);
process.exit(failedCount === 0 ? 0 : 1);
