-- Runs roblox-ts output on Lune: `lune run boot.luau ROOT MODULE ...`. File proxies replace the instances that compiled
-- imports traverse. All other code is TypeScript.
local fs = require("@lune/fs")
local luau = require("@lune/luau")
local process = require("@lune/process")

local root, entryModule = process.args[1], process.args[2]
local proxiesByPath, moduleResults = {}, {}
local FileProxy = {}

local function getFileProxy(path)
	proxiesByPath[path] = proxiesByPath[path] or setmetatable({ path = path }, FileProxy)
	return proxiesByPath[path]
end

function FileProxy.__index(file, name)
	if name == "Parent" then
		return getFileProxy(string.match(file.path, "^(.*)/[^/]*$"))
	end
	return getFileProxy(`{file.path}/{name}`)
end

local TS = {}

local function loadModule(file)
	if type(file) == "string" then
		return require(file)
	end
	if moduleResults[file] == nil then
		local source
		for _, suffix in { ".luau", ".lua", "/init.luau", "/init.lua" } do
			source = source or (fs.isFile(file.path .. suffix) and fs.readFile(file.path .. suffix))
		end
		assert(source, `{file.path} is not built. Run npm run build.`)
		-- TestEZ calls getfenv on specs, which would slow down all code that shares their environment.
		local environment = if string.find(file.path, "%.spec$") then {} else nil
		if string.find(file.path, "/@rbxts/testez/") then
			-- TestEZ's reporters are unused, but call GetService when they load.
			environment = { game = { GetService = function() end }, tick = os.clock }
		end
		local chunk = luau.load(`local script, require = ...; {source}`, {
			debugName = "=" .. string.sub(file.path, #root + 2),
			environment = environment,
		})
		_G[file] = TS
		moduleResults[file] = { chunk(file, loadModule) }
	end
	return moduleResults[file][1]
end

function TS.import(_, file, ...)
	for _, name in { ... } do
		file = file[name]
	end
	return loadModule(file)
end

function TS.getModule(_, scope, name)
	return getFileProxy(`{root}/node_modules/{scope}/{name}`)
end

_G.host = {
	root = root,
	args = {},
	load = function(path)
		return loadModule(getFileProxy(`{root}/out/lune/{path}`))
	end,
}
for index = 3, #process.args do
	table.insert(_G.host.args, process.args[index])
end
_G.host.load(entryModule)
