import { expectDeepEqual, expectError } from "../../support/assertions";

function createFolder(name: string, parent?: Instance): Folder {
	const folder = new Instance("Folder");
	folder.Name = name;
	folder.Parent = parent;
	return folder;
}

export = () => {
	const collections = game.GetService("CollectionService");

	it("fires DescendantAdded for a subtree before ChildAdded, and AncestryChanged on children first", () => {
		const [container, trunk] = [createFolder("Container"), createFolder("Trunk")];
		const leaf = createFolder("Leaf", trunk);
		const log: string[] = [];
		container.ChildAdded.Connect((child) => log.push(`child ${child}`));
		container.DescendantAdded.Connect((descendant) => log.push(`descendant ${descendant}`));
		for (const folder of [trunk, leaf]) folder.AncestryChanged.Connect(() => log.push(`ancestry ${folder}`));
		trunk.Parent = container;
		task.wait();
		expectDeepEqual(log, ["descendant Trunk", "descendant Leaf", "child Trunk", "ancestry Leaf", "ancestry Trunk"]);
	});

	it("fires a tag's removed signal between DescendantRemoving and ChildRemoved", () => {
		const container = createFolder("Container", game.GetService("Workspace"));
		const tagged = createFolder("Tagged", container);
		tagged.AddTag("ShowrunnerOrder");
		const log: string[] = [];
		container.ChildRemoved.Connect(() => log.push("child"));
		container.DescendantRemoving.Connect(() => log.push("descendant"));
		collections.GetInstanceRemovedSignal("ShowrunnerOrder").Once(() => log.push("tag"));
		tagged.Parent = undefined;
		task.wait();
		container.Destroy();
		expectDeepEqual(log, ["descendant", "tag", "child"]);
	});

	it("clears children from the last to the first", () => {
		const container = createFolder("Container");
		for (const name of ["First", "Second"]) createFolder(name, container);
		const log: string[] = [];
		container.ChildRemoved.Connect((child) => log.push(child.Name));
		container.ClearAllChildren();
		task.wait();
		expectDeepEqual(log, ["Second", "First"]);
	});

	it("fires a value object's property signal before its Changed event", () => {
		const counter = new Instance("NumberValue");
		const log: string[] = [];
		counter.Changed.Connect((value) => log.push(`changed ${value}`));
		counter.GetPropertyChangedSignal("Value").Connect(() => log.push("property"));
		counter.Value = 4;
		task.wait();
		expectDeepEqual(log, ["property", "changed 4"]);
	});

	it("gives new instances the engine's names, and limits a name to 100 bytes", () => {
		const classNames = ["IntValue", "BindableEvent", "BlurEffect", "WedgePart", "Part"] as const;
		expectDeepEqual(
			classNames.map((className) => new Instance(className).Name),
			["Value", "Event", "Blur", "Wedge", "Part"],
		);
		expect(createFolder("ab".rep(70)).Name).to.equal("ab".rep(50));
		expect(createFolder("left\0right").Name).to.equal("left");
	});

	it("sorts tags, and ignores an empty one", () => {
		const folder = createFolder("Folder");
		for (const tag of ["pear", "", "apple"]) folder.AddTag(tag);
		expectDeepEqual(folder.GetTags(), ["apple", "pear"]);
	});

	it("copies an instance that is not Archivable with fromExisting, without its children", () => {
		const original = createFolder("Original");
		createFolder("Child", original);
		original.Archivable = false;
		const copy = Instance.fromExisting(original);
		expectDeepEqual([copy.Name, copy.Archivable, copy.GetChildren().size()], ["Original", false, 0]);
	});

	it("rejects a WaitForChild timeout that is not positive", () => {
		expectError(() => createFolder("Folder").WaitForChild("Missing", 0), "greater than 0");
	});
};
