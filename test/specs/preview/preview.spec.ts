import { getScreenArea, drawGui, pressButton, findTextProblems } from "../../../rehearsal/preview";
import { expectError, expectDeepEqual, expectContains } from "../../support/assertions";
import { TestPlace } from "../../support/probe";

const PRELUDE = `local function make(class, parent, properties) local item = Instance.new(class) for key, value in properties or {} do item[key] = value end item.Parent = parent return item end local gui = Instance.new("ScreenGui"); local px = UDim2.fromOffset;`;

export = () => {
	const place = new TestPlace({ prelude: PRELUDE });
	const buildGui = (source: string) => place.server.get<Instance>(`${source} return gui`);
	const getBounds = (gui: Instance, name: string) => {
		const { position, size } = getScreenArea(gui.FindFirstChild(name, true)!, gui, 400, 300)!;
		return [...position, ...size];
	};

	it("positions an object by scale, offset, anchor point and constraints", () => {
		const gui = buildGui(`
			local a = make("Frame", gui, { Name = "A", Size = UDim2.new(1, -20, 0, 50), Position = UDim2.fromScale(0.5, 1), AnchorPoint = Vector2.new(0.5, 1) })
			make("UISizeConstraint", a, { MaxSize = Vector2.new(200, 100) })
			make("UIAspectRatioConstraint", make("Frame", a, { Name = "B", Size = UDim2.fromScale(1, 1) }))`);
		expectDeepEqual(getBounds(gui, "A"), [100, 250, 200, 50]);
		expectDeepEqual(getBounds(gui, "B"), [100, 250, 50, 50]);
	});

	it("sizes a padded list automatically, and ignores invisible children", () => {
		const gui = buildGui(`
			local list = make("Frame", gui, { Name = "List", Size = px(100, 0), AutomaticSize = "Y" })
			make("UIPadding", list, { PaddingTop = UDim.new(0, 5), PaddingBottom = UDim.new(0, 5) })
			make("UIListLayout", list, { Padding = UDim.new(0, 4), SortOrder = "LayoutOrder", HorizontalAlignment = "Center" })
			make("Frame", list, { Name = "Second", Size = px(50, 20), LayoutOrder = 2 })
			make("Frame", list, { Size = px(50, 99), Visible = false })
			make("Frame", list, { Size = px(50, 10), LayoutOrder = 1 })`);
		expectDeepEqual(getBounds(gui, "List"), [0, 0, 100, 44]);
		expectDeepEqual(getBounds(gui, "Second"), [25, 19, 50, 20]);
	});

	it("fills a row with a flexible item, and wraps a grid", () => {
		const gui = buildGui(`
			local row = make("Frame", gui, { Size = px(300, 20) })
			make("UIListLayout", row, { FillDirection = "Horizontal", SortOrder = "LayoutOrder" })
			make("Frame", row, { Size = px(40, 20) })
			make("UIFlexItem", make("Frame", row, { Name = "Rest", Size = px(0, 20) }), { FlexMode = "Fill" })
			local grid = make("Frame", gui, { Size = px(110, 100) })
			make("UIGridLayout", grid, { CellSize = px(50, 20), CellPadding = px(10, 10) })
			for _, name in { "a", "b", "c" } do make("Frame", grid, { Name = name }) end`);
		expectDeepEqual(getBounds(gui, "Rest"), [40, 0, 260, 20]);
		expectDeepEqual(
			[getBounds(gui, "b"), getBounds(gui, "c")],
			[
				[60, 0, 50, 20],
				[0, 30, 50, 20],
			],
		);
	});

	it("wraps, truncates and escapes text", () => {
		const gui = buildGui(`
			make("TextLabel", gui, { Name = "Wrapped", Size = px(60, 0), AutomaticSize = "Y", TextWrapped = true, TextSize = 20, Text = "one <two> three" })
			make("TextLabel", gui, { Size = px(60, 20), Position = px(100, 0), TextTruncate = "AtEnd", TextSize = 20, Text = "far too long" })`);
		expect(getBounds(gui, "Wrapped")[3]).to.equal(60);
		expectContains(drawGui(gui, 400, 300), ">&lt;two&gt;<", "...<");
		expectDeepEqual(findTextProblems(gui, 400, 300), []);
		expectContains(findTextProblems(gui, 400, 300, true)[0], "is truncated");
	});

	it("reports text that overflows, is off screen or overlaps, but not scrollable text", () => {
		const gui = buildGui(`
			local function label(parent, text, x, y, width) make("TextLabel", parent, { Text = text, TextSize = 20, Position = px(x, y), Size = px(width, 20) }) end
			label(gui, "Overflowing", 100, 0, 20) label(gui, "Outside", 380, 40, 80) label(gui, "Under", 0, 80, 80) label(gui, "Over", 0, 84, 80)
			label(make("ScrollingFrame", gui, { Position = px(0, 200), Size = px(100, 50) }), "Below", 0, 70, 80)`);
		expectDeepEqual(findTextProblems(gui, 400, 300), [
			`"Overflowing" (TextLabel) does not fit its box`,
			`"Outside" (TextLabel) is cut off`,
			`"Over" (TextLabel) overlaps "Under" (TextLabel)`,
		]);
	});

	it("presses only a visible button, selected by its text and a sibling's text", () => {
		const gui = buildGui(`
			for _, name in { "Red", "Blue", "Hidden" } do
				local row = make("Frame", gui, { Visible = name ~= "Hidden" })
				make("TextLabel", row, { Text = name })
				local button = make("TextButton", row, { Text = "Join" })
				button.MouseButton1Click:Connect(function() log("click", name) end)
				button.Activated:Connect(function() log("activated", name) end)
			end`);
		pressButton(gui, "Join", "Blue");
		expectDeepEqual(place.server.takeLog(), ["click Blue", "activated Blue"]);
		expectError(() => pressButton(gui, "Join"), "2 buttons");
		expectError(() => pressButton(gui, "Join", "Hidden"), "No visible button");
	});
};
