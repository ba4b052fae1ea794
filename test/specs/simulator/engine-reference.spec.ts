// Every name in Roblox's reference either works, or is reported as not simulated.
import { engineReference } from "../../../rehearsal/simulator/instances/engine-reference";
import { getClassInfo } from "../../../rehearsal/simulator/instances/reflection";
import { expectDeepEqual, expectError } from "../../support/assertions";
import { TestPlace } from "../../support/probe";

/** Sorts the members that a game script may use into those to read, and those to read and assign. */
function listAccessibleMembers(className: string) {
	const [readable, writable] = [new Array<string>(), new Array<string>()];
	for (const declaringClass of getClassInfo(className).classHierarchy) {
		for (const [name, { kind, tags, read, write }] of engineReference.classes.get(declaringClass)!.members) {
			if (kind === "callback" || read !== undefined || tags?.includes("NotScriptable") || name === "Source")
				continue;
			const isWritable = kind === "property" && write === undefined && !tags?.includes("ReadOnly");
			(isWritable && !["Parent", "RunContext"].includes(name) ? writable : readable).push(name);
		}
	}
	return { readable, writable };
}

export = () => {
	it("provides each member of each creatable class and service, or reports it as not simulated", () => {
		const classes = [...engineReference.classes].mapFiltered(([className, { tags }]) =>
			tags.includes("Service") || !tags.includes("NotCreatable")
				? { className, isService: tags.includes("Service"), ...listAccessibleMembers(className) }
				: undefined,
		);
		const failures = new TestPlace().server.get(
			`local failures = {}
			local function try(className, access)
				local ok, message = pcall(access)
				-- The reference lists some writes and classes that only Studio may use.
				if not ok and not (message:find("not simulated") or message:find("read only") or message:find("lacking capability")) then table.insert(failures, className .. ": " .. message) end
			end
			for _, class in ... do
				try(class.className, function()
					local instance = if class.isService then game:GetService(class.className) else Instance.new(class.className)
					if instance == nil then return end
					for _, name in class.readable do try(class.className, function() return instance[name] end) end
					for _, name in class.writable do try(class.className, function() instance[name] = instance[name] end) end
				end)
			end
			return failures`,
			classes,
		);
		expect(classes.size() > 500).to.equal(true);
		expectDeepEqual(failures, []);
	});

	it("provides each enum item with its current value", () => {
		const missingNames = new TestPlace().server.get(
			`local missingNames = {}
			for enumName, items in ... do
				for name, value in items do
					local ok, item = pcall(function() return Enum[enumName][name] end)
					if not ok or item.Value ~= value then table.insert(missingNames, enumName .. "." .. name) end
				end
			end
			return missingNames`,
			engineReference.enums,
		);
		expectDeepEqual(missingNames, []);
	});

	it("refuses a game script the members of plugins and of Roblox's own scripts", () => {
		const { server } = new TestPlace();
		expectError(() => server.get("return workspace:GetDebugId()"), "cannot call 'GetDebugId'", "Plugin");
		expectError(() => server.get("return game.Lighting.Technology"), "cannot read 'Technology'", "RobloxScript");
		expectError(() => server.get("workspace.FilteringEnabled = false"), "cannot write 'FilteringEnabled'");
		expectError(() => server.get("return workspace.SignalBehavior"), "not a valid member");
	});
};
