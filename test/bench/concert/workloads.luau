-- The benchmark workloads as plain data, so that the framework and the minimal loop play identical cues.
-- The two songs have the cue counts and structure of those in Roblox's Concert template.
local workloads = {}

local SINE, QUAD = Enum.EasingStyle.Sine, Enum.EasingStyle.Quad

local function createCues()
	return { tweens = {}, intervals = {}, schedules = {}, rigs = {}, calls = 0 }
end

local function addTween(cues, object, property, goal, starts, seconds, style)
	table.insert(cues.tweens, {
		object = object,
		property = property,
		goal = goal,
		starts = starts,
		info = TweenInfo.new(seconds, style),
	})
end

local function listTimes(spacing, first, last)
	local times = {}
	for time = first, last, spacing do
		table.insert(times, time)
	end
	return times
end

-- 940 scheduled calls that change lights, 14 animated rigs, and 4 platforms that move continuously.
function workloads.firstSong(parts, rigs)
	local cues = createCues()
	cues.hasSong, cues.rigs = true, rigs
	for index = 1, 940 do
		local part = parts[index % #parts + 1]
		table.insert(cues.schedules, {
			start = index * 0.21,
			callback = function()
				cues.calls += 1
				part.Transparency = index % 7 / 7
			end,
		})
	end
	for index = 1, 4 do
		addTween(cues, parts[index], "CFrame", CFrame.new(index, 20, 0), listTimes(20, index / 4, 200), 10, SINE)
		addTween(cues, parts[index], "CFrame", CFrame.new(index, 0, 0), listTimes(20, 10 + index / 4, 200), 10, SINE)
	end
	return cues
end

-- For each of 120 parts: color, transparency and size tweens, a per-frame interval, and an interval that accelerates.
function workloads.secondSong(parts)
	local cues = createCues()
	cues.hasSong = true
	for index, part in parts do
		local offset = index % 12 / 6
		for half, level in { 1, 0.25 } do
			local first = offset + (half - 1) * 2
			addTween(cues, part, "Color", Color3.new(level, 0, 1 - level), listTimes(4, first, 200), 2, SINE)
			addTween(cues, part, "Transparency", level / 2, listTimes(4, first, 200), 1.5, QUAD)
			addTween(cues, part, "Size", Vector3.one * (1 + level), listTimes(8, 2 * first, 200), 1, QUAD)
		end
		table.insert(cues.intervals, {
			start = offset,
			frequency = 0,
			callback = function(cue)
				cues.calls += 1
				part.Reflectance = cue.Iteration % 100 / 100
			end,
		})
		table.insert(cues.intervals, {
			start = offset,
			frequency = 2,
			callback = function(cue)
				cues.calls += 1
				part.CastShadow = cue.Iteration % 2 == 0
				cue.Frequency = if cue.Frequency > 0.2 then cue.Frequency / 2 else 2
			end,
		})
	end
	return cues
end

local function createNumberTweens(count, spacing, style)
	local cues = createCues()
	for index = 1, count do
		addTween(
			cues,
			Instance.new("Part", workspace),
			"Transparency",
			1 / (1 + index % 7),
			{ index * spacing },
			1e4,
			style
		)
	end
	return cues
end

function workloads.distinctTweens()
	return createNumberTweens(1000, 0.001, SINE)
end

-- The framework calls TweenService:GetValue for this easing style, as the minimal loop does for all styles.
function workloads.distinctElasticTweens()
	return createNumberTweens(1000, 0.001, Enum.EasingStyle.Elastic)
end

function workloads.sharedTweens()
	return createNumberTweens(1000, 0, SINE)
end

return workloads
