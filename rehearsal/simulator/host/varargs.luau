-- roblox-ts turns `...` into an array, which loses nils. These helpers preserve every argument's position.
local function dropFirst(_, ...)
	return ...
end

local function withPackedArgs(callback)
	return function(...)
		return callback(table.pack(...))
	end
end

return {
	withErrorHandler = function(callback, onError)
		return function(...)
			return dropFirst(xpcall(callback, onError, ...))
		end
	end,
	createVariadicMethod = function(convert)
		local function convertAll(owner, first, ...)
			if ... == nil then
				return (convert(owner, first))
			end
			return convert(owner, first), convertAll(owner, ...)
		end
		return convertAll
	end,
	createMappingPcall = function(mapError)
		local function mapResults(succeeded, ...)
			if succeeded then
				return true, ...
			end
			return false, mapError((...))
		end
		return function(...)
			return mapResults(pcall(...))
		end
	end,
	createMappingXpcall = function(mapError)
		return function(callback, handler, ...)
			local function callErrorHandler(cause)
				return handler(mapError(cause))
			end
			return xpcall(callback, if type(handler) == "function" then callErrorHandler else handler, ...)
		end
	end,
	pack = table.pack,
	unpackAll = function(values, first)
		return table.unpack(values, first or 1, values.n)
	end,
	withPackedArgs = withPackedArgs,
	withPackedRest = function(callback)
		return function(first, ...)
			return callback(first, table.pack(...))
		end
	end,
	withFastPath = function(map, callback, fallback, isVoid, firstTypes, secondTypes, thirdTypes)
		return function(receiver, ...)
			local first, second, third = ...
			if not (firstTypes[type(first)] and secondTypes[type(second)] and thirdTypes[type(third)]) then
				return fallback(receiver, ...)
			elseif not isVoid then
				return callback(map(receiver), ...)
			end
			callback(map(receiver), ...)
		end
	end,
	withMappedFirstArg = function(map, callback)
		return function(first, ...)
			return callback(map(first), ...)
		end
	end,
}
