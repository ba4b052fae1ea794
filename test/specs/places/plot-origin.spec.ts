// World-space goals, directions and attachments keep their position relative to a plot's origin.
import { expectDeepEqual } from "../../support/assertions";
import { PlacesHub } from "../../support/personal-places";

/** Each server of a plot gets another origin. */
const SETUP_SOURCE = `local function addMovers(parent, frame)
		local part = Instance.new("Part", parent) part.Anchored, part.AssemblyLinearVelocity = true, frame.XVector
		local align = Instance.new("AlignPosition", part) align.Mode, align.Position = "OneAttachment", frame * Vector3.xAxis
		Instance.new("BodyPosition", part).Position = frame * Vector3.xAxis
		Instance.new("BodyGyro", part).CFrame = frame.Rotation
		Instance.new("VectorForce", part).Force = Vector3.xAxis
		Instance.new("Attachment", part).Position = Vector3.xAxis
		return part
	end
	local template, catalog = Instance.new("Folder"), Instance.new("Folder")
	addMovers(template, CFrame.identity) addMovers(catalog, CFrame.identity)
	Instance.new("Attachment", template).Position = Vector3.xAxis
	_G.addMovers, _G.catalog = addMovers, catalog
	local now = workspace:GetServerTimeNow() % 1000
	local origin = CFrame.new(now, 500, -20) * CFrame.Angles(0, now, 0)`;
const GET_MISMATCHES_SOURCE = `local origin, mismatches = Places.getCurrent(player).origin, {}
	local function compare(name, actual, expected) if (actual - expected).Magnitude > 0.01 then table.insert(mismatches, name) end end
	compare("World attachment", plot.Attachment.Position, origin * Vector3.xAxis)
	for _, name in { ... } do
		local part = plot[name]
		compare(name .. " conveyor", part.AssemblyLinearVelocity, origin.XVector)
		compare(name .. " AlignPosition", part.AlignPosition.Position, origin * Vector3.xAxis)
		compare(name .. " BodyPosition", part.BodyPosition.Position, origin * Vector3.xAxis)
		compare(name .. " BodyGyro", part.BodyGyro.CFrame.XVector, origin.XVector)
		compare(name .. " local force", part.VectorForce.Force, Vector3.xAxis)
		compare(name .. " local attachment", part.Attachment.Position, Vector3.xAxis)
	end
	return mismatches`;

export = () => {
	it("transforms the world-space properties of the template, of added parts and of catalog items", () => {
		const hub = new PlacesHub(
			"{ plot = { template = template, catalog = catalog, origin = origin } }",
			SETUP_SOURCE,
		);
		const owner = hub.enterPlace(hub.addPlayers(1)[0]);
		expectDeepEqual(hub.runAsPlayer(owner, GET_MISMATCHES_SOURCE, "Part"), []);
		hub.runAsPlayer(
			owner,
			`local origin = Places.getCurrent(player).origin
			_G.addMovers(plot, origin).Name = "Added"
			local item = _G.catalog.Part:Clone() item.Name, item.AssemblyLinearVelocity, item.Parent = "Item", origin.XVector, plot
			item.AlignPosition.Position, item.BodyPosition.Position = origin * Vector3.xAxis, origin * Vector3.xAxis
			item.BodyGyro.CFrame = origin.Rotation`,
		);
		expectDeepEqual(hub.runAsPlayer(hub.reopenPlace(owner), GET_MISMATCHES_SOURCE, "Part", "Added", "Item"), []);
		hub.expectNoErrorsOrWarnings();
	});
};
