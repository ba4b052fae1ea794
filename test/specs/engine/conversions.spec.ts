import { expectDeepEqual, expectError } from "../../support/assertions";

type UntypedMethods = Record<string, (receiver: unknown, ...args: unknown[]) => unknown>;

function callMethod(instance: Instance, methodName: string, first?: unknown, second?: unknown): unknown {
	return (instance as unknown as UntypedMethods)[methodName](instance, first, second);
}

export = () => {
	const http = game.GetService("HttpService");

	it("converts a method's arguments to their declared types", () => {
		const folder = new Instance("Folder");
		callMethod(folder, "AddTag", 42);
		expect(folder.HasTag("42")).to.equal(true);
		expectError(() => callMethod(folder, "HasTag"), "Argument 1 missing or nil");
		expectError(() => callMethod(folder, "FindFirstChild", "Name", "deep"), "Unable to cast string to bool");
		expectError(() => callMethod(folder, "IsAncestorOf", 42), "Unable to cast value to Object");
	});

	it("reads any member with a lowercase first letter", () => {
		expect(callMethod(new Instance("Folder"), "getFullName")).to.equal("Folder");
	});

	it("returns nil from GetService for a class that is not a service", () => {
		expect(callMethod(game, "GetService", "Model")).to.equal(undefined);
		expectError(() => callMethod(game, "GetService", "NoSuchService"), "not a valid Service name");
	});

	it("stores an instance attribute as a handle, and a TweenInfo as it is", () => {
		const [owner, target] = [new Instance("Folder"), new Instance("Part")];
		callMethod(owner, "SetAttribute", "Target", target);
		callMethod(owner, "SetAttribute", "Motion", new TweenInfo(3));
		expect((owner.GetAttribute("Target") as unknown as InstanceHandle).Get()).to.equal(target);
		expect((owner.GetAttribute("Motion") as unknown as TweenInfo).Time).to.equal(3);
	});

	it("encodes the holes of an array as null, and truncates numeric keys", () => {
		expect(http.JSONEncode(http.JSONDecode("[7,null,9]"))).to.equal("[7,null,9]");
		expect(http.JSONEncode(new Map([[-4.6, true]]))).to.equal('{"-4":true}');
		expectError(() => http.JSONEncode(new Map([[false, 1]])), "Invalid table key type");
	});

	it("encodes exponents without padding, and infinity as an object", () => {
		expect(http.JSONEncode([3e-9, 4e30, -math.huge])).to.equal('[3e-9,4e30,{"m":null,"t":"numeric","v":"-inf"}]');
	});

	it("escapes all punctuation in a URL", () => {
		expect(http.UrlEncode("x-y_z")).to.equal("x%2Dy%5Fz");
	});

	it("keeps a combining mark in the grapheme of its base", () => {
		const endPositions: number[] = [];
		for (const [, last] of utf8.graphemes(`o${utf8.char(0x308)}k`)) endPositions.push(last);
		expectDeepEqual(endPositions, [3, 4]);
	});
};
