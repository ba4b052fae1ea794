-- The baseline for a workload: the same writes and calls, without seeking, error handling or drift correction.
local TweenService = game:GetService("TweenService")

local function compareStartTimes(a, b)
	return a.start < b.start
end

local function startMedia(cues)
	if cues.hasSong then
		local sound = Instance.new("Sound", workspace)
		sound.SoundId = "rbxassetid://1"
		sound:Play()
	end
	for _, rig in cues.rigs do
		local animation = Instance.new("Animation")
		animation.AnimationId = "rbxassetid://2"
		local track = Instance.new("Animator", rig.AnimationController):LoadAnimation(animation)
		track.Looped = true
		track:Play()
	end
end

return function(cues)
	local pending, running, intervals = {}, {}, {}
	for _, cue in cues.tweens do
		for _, start in cue.starts do
			table.insert(pending, {
				start = start,
				object = cue.object,
				property = cue.property,
				goal = cue.goal,
				isNumber = type(cue.goal) == "number",
				seconds = cue.info.Time,
				style = cue.info.EasingStyle,
				direction = cue.info.EasingDirection,
			})
		end
	end
	table.sort(pending, compareStartTimes)
	for _, cue in cues.intervals do
		table.insert(
			intervals,
			{ nextTickTime = cue.start, callback = cue.callback, Frequency = cue.frequency, Iteration = 0 }
		)
	end
	startMedia(cues)

	local schedules, nextSchedule, nextTween = cues.schedules, 1, 1
	local origin = workspace:GetServerTimeNow()
	game:GetService("RunService").Heartbeat:Connect(function()
		local time = workspace:GetServerTimeNow() - origin
		while schedules[nextSchedule] and schedules[nextSchedule].start <= time do
			schedules[nextSchedule].callback()
			nextSchedule += 1
		end
		while pending[nextTween] and pending[nextTween].start <= time do
			local tween = pending[nextTween]
			tween.startValue = tween.object[tween.property]
			table.insert(running, tween)
			nextTween += 1
		end
		for index = #running, 1, -1 do
			local tween = running[index]
			local progress = (time - tween.start) / tween.seconds
			if progress >= 1 then
				tween.object[tween.property] = tween.goal
				running[index] = running[#running]
				running[#running] = nil
			else
				local alpha = TweenService:GetValue(progress, tween.style, tween.direction)
				tween.object[tween.property] = if tween.isNumber
					then tween.startValue + (tween.goal - tween.startValue) * alpha
					else tween.startValue:Lerp(tween.goal, alpha)
			end
		end
		for _, interval in intervals do
			if time >= interval.nextTickTime then
				interval.Iteration += 1
				interval.callback(interval)
				interval.nextTickTime += interval.Frequency
			end
		end
	end)
end
