// Scans the built files, which also hold third-party and hand-written Luau. It can judge only names that are deprecated or
// restricted in every class. The lint rule `engine-members` judges the others by their types.
import { fs, host, LuneInstance, roblox } from "../../../rehearsal/simulator/host/lune";
import { engineReference, Restriction } from "../../../rehearsal/simulator/instances/engine-reference";
import { expectDeepEqual } from "../../support/assertions";

/** Returns each forbidden member as a script accesses it: `:Name` for a method, and `.Name` for any other. */
function findForbiddenAccesses(allowed?: Restriction) {
	const [forbidden, permitted] = [new Set<string>(), new Set<string>()];
	for (const [className, { members }] of engineReference.classes) {
		permitted.add(`.${className}`);
		for (const [name, { kind, tags = [], read = allowed }] of members) {
			const isForbidden = tags.includes("Deprecated") || tags.includes("NotScriptable") || read !== allowed;
			(isForbidden ? forbidden : permitted).add(`${kind === "method" ? ":" : "."}${name}`);
		}
	}
	for (const [, names] of engineReference.datatypes)
		for (const name of names) permitted.add(`.${name}`).add(`:${name}`);
	for (const access of permitted) forbidden.delete(access);
	return forbidden;
}

/** The adapters accept a caller's TeleportOptions, and must honor this field if it is set. */
const FRAMEWORK_USES = ["server.routing uses .ShouldReserveServer"];

function removeCommentsAndEnums(source: string) {
	return source.gsub("%-%-%[(=*)%[.-%]%1%]", "")[0].gsub("%-%-[^\n]*", "")[0].gsub("Enum%.[%w.]+", "")[0];
}

function findUses(source: string, forbiddenAccesses: Set<string>) {
	const code = removeCommentsAndEnums(source);
	const uses = new Set<string>();
	// Deprecated lowercase members, such as `remove`, share their names with many modules' own members.
	for (const [access] of code.gmatch("[.:]%u[%w_]*"))
		if (forbiddenAccesses.has(access as string)) uses.add(access as string);
	for (const name of engineReference.deprecatedNames) {
		const isCalled =
			code.find(`${name}(`, 1, true)[0] !== undefined && code.find(`[^.:%w_]${name}%(`)[0] !== undefined;
		if (isCalled && code.find(`local [%w ,]-%f[%w]${name}%f[%W]`)[0] === undefined) uses.add(name);
	}
	return [...uses].sort();
}

function scanFile(path: string, allowed?: Restriction) {
	const forbiddenAccesses = findForbiddenAccesses(allowed);
	const findings = new Array<string>();
	let scriptCount = 0;
	function visit(instance: LuneInstance) {
		const label = `${instance.Parent?.Name}.${instance.Name}`;
		if (engineReference.classes.get(instance.ClassName)?.tags.includes("Deprecated"))
			findings.push(`${label} is a ${instance.ClassName}`);
		if (instance.ClassName.find("Script$")[0] !== undefined) {
			scriptCount++;
			const { Source } = instance as unknown as Script;
			for (const use of findUses(Source, forbiddenAccesses)) findings.push(`${label} uses ${use}`);
		}
		instance.GetChildren().forEach(visit);
	}
	const contents = fs.readFile(`${host.root}/${path}`);
	(path.sub(-5) === ".rbxl" ? [roblox.deserializePlace(contents)] : roblox.deserializeModel(contents)).forEach(visit);
	assert(scriptCount > 100, `${path} has only ${scriptCount} scripts`);
	return findings.sort();
}

export = () => {
	it("finds deprecated and restricted members and globals in a source", () => {
		const source = `teleports:ReserveServerAsync(1) wait(1) task.spawn(f) part:GetDebugId() -- model:BreakJoints()`;
		expectDeepEqual(findUses(source, findForbiddenAccesses()), [":GetDebugId", ":ReserveServerAsync", "wait"]);
		expectDeepEqual(findUses(source, findForbiddenAccesses("plugin")), [":ReserveServerAsync", "wait"]);
	});

	it("finds none in the framework", () => expectDeepEqual(scanFile("build/Showrunner.rbxm"), FRAMEWORK_USES));
	it("finds none in the plugin", () => expectDeepEqual(scanFile("build/SceneManager.rbxm", "plugin"), []));
	it("finds none in the demo place", () => expectDeepEqual(scanFile("build/demo-place.rbxl"), FRAMEWORK_USES));
};
