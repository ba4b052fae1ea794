// A catalog whose items contain many instance classes, and a serialization of a plot for comparisons.

/** Luau that creates `catalog` and `_G.make`. The legs are unions with the same name, which differ in Size. */
export const FURNITURE_CATALOG_SOURCE = `local function make(class, name, parent, properties) local item = Instance.new(class) item.Name = name
		for key, value in properties or {} do item[key] = value end item.Parent = parent return item end _G.make = make
	local catalog = make("Folder", "Catalog", game.ServerStorage)
	local desk = make("Model", "Desk", catalog) desk:SetAttribute("Price", 5) desk:AddTag("ForSale")
	desk.PrimaryPart = make("Part", "Top", desk, { Size = Vector3.new(4, 1, 2), Position = Vector3.new(7, 3, 0), CustomPhysicalProperties = PhysicalProperties.new(2, 0.5, 0.25) })
	for index = 1, 3 do make("UnionOperation", "Leg", desk, { Size = Vector3.new(1, index, 1), Position = Vector3.new(5 + index, 1, 0) }):SetAttribute("Number", index) end
	local drawer = make("Model", "Drawer/1", desk) make("Part", "Box", drawer, { Position = Vector3.new(7, 2, 0) }) drawer.WorldPivot = CFrame.new(7, 2, 1)
	make("TextLabel", "Label", make("SurfaceGui", "Sign", desk.Top), { Text = "Desk" })
	make("WeldConstraint", "Glue", desk, { Part0 = desk.Top, Part1 = desk.Leg })
	local lamp = make("Model", "Lamp", make("Folder", "Lights", catalog)) make("PointLight", "Bulb", make("UnionOperation", "Shade", lamp))
	make("Decal", "Paper", make("Part", "Wall", catalog))`;

/** Luau that returns one line for each instance in `plot`, sorted. */
export const DESCRIBE_PLOT_SOURCE = `local function round(...) local numbers = { ... } for index, number in numbers do numbers[index] = math.round(number * 50 + 0.137) + 0 end return table.concat(numbers, ",") end
	local lines = {}
	for _, item in plot:GetDescendants() do
		local tags = item:GetTags() table.sort(tags)
		local line = { item:GetFullName(), item.ClassName, table.concat(tags, "+") }
		for _, key in { "Number", "Price", "Note" } do table.insert(line, tostring(item:GetAttribute(key))) end
		local keys = if item:IsA("BasePart") then { "Color", "Material", "CustomPhysicalProperties", "FrontSurface" } elseif item:IsA("Model") then { "PrimaryPart" }
			elseif item:IsA("TextLabel") then { "Text", "FontFace" } elseif item:IsA("Light") then { "Enabled" } elseif item:IsA("WeldConstraint") then { "Part0", "Part1" } else {}
		for _, key in keys do local value = item[key] table.insert(line, if typeof(value) == "Instance" and not value:IsDescendantOf(plot) then "nil" else tostring(value)) end
		if item:IsA("BasePart") then table.insert(line, round(item.Size.X, item.Size.Y, item.Size.Z)) end
		if item:IsA("Model") then table.insert(line, round(item:GetScale())) end
		if item:IsA("PVInstance") then table.insert(line, round(item:GetPivot():GetComponents())) end
		table.insert(lines, table.concat(line, " "))
	end
	table.sort(lines) return lines`;
