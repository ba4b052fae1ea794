// A scene, and Luau that builds Moon Animator saves for it.
import { createFolder, createPart, createSceneItem } from "./scenes";

export const SCENE = createSceneItem("Act", {
	environment: [
		createFolder("Client", createPart("Prop", { className: "ParticleEmitter" }, { className: "Sound" })),
		createFolder("Server"),
	],
});

/**
 * `addItem` adds an item by a path such as "Workspace/Prop:Part". `addKeys` adds a track with one key group per frame.
 */
export const MOON_PRELUDE = `local moonSave, items = createInstance("StringValue", "Take", game.ServerStorage), {}
	local VALUE_CLASSES = { number = "NumberValue", string = "StringValue", boolean = "BoolValue", Instance = "ObjectValue" }
	local function addValue(name, parent, storedValue) return createInstance(VALUE_CLASSES[typeof(storedValue)] or typeof(storedValue) .. "Value", tostring(name), parent, { Value = storedValue }) end
	local function addFolder(name, parent) return createInstance("Folder", tostring(name), parent) end
	local function addItem(path, kind)
		local names, classes = { "game" }, { "DataModel" }
		for _, step in path:split("/") do local nameAndClass = step:split(":") table.insert(names, nameAndClass[1]) table.insert(classes, nameAndClass[2] or nameAndClass[1]) end
		table.insert(items, { Path = { InstanceNames = names, InstanceTypes = classes, ItemType = kind or classes[#classes] } })
		return addFolder(#items, moonSave)
	end
	local function addKeys(parent, name, byFrame) local trackFolder = addFolder(name, parent) for frame, storedValue in byFrame do addValue(0, addFolder("Values", addFolder(frame, trackFolder)), storedValue) end return trackFolder end
	local function addEase(keyGroup, offset, style, parameters)
		local easeFolder = addFolder(offset, keyGroup:FindFirstChild("Eases") or addFolder("Eases", keyGroup)) addValue("Type", easeFolder, style)
		local list = addFolder("Params", easeFolder) for name, storedValue in parameters or {} do addValue(name, list, storedValue) end
	end
	local function importSave(information)
		moonSave.Value = game.HttpService:JSONEncode({ Information = information or { Length = 300 }, Items = items })
		local result = Import.importMoonSave(moonSave, scene)
		assert(result.ok, result.message)
		for _, entry in result.tracks do saveTrack(entry.track, entry.target) result[entry.track.property or entry.track.kind] = entry.track end
		result.warningText = table.concat(result.warnings, " | ")
		return result
	end
	local function listEases(trackFolder) local list = {} for _, key in trackFolder.keys do table.insert(list, roundValue(key.time) .. " " .. (if key.ease then key.ease.style .. (key.ease.direction or "") else "-")) end return list end\n`;
