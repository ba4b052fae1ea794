-- Declares a workload's cues, as a scene's OnRun would.
return function(Schema, cues)
	local song = if cues.hasSong then Schema:audio({ StartTime = 0, SoundId = 1 }) else nil
	for _, rig in cues.rigs do
		Schema:animate({ Rig = rig, AnimationId = 2, Looped = true, SyncToAudio = { Audio = song } })
	end
	for _, cue in cues.schedules do
		Schema:schedule({ SyncToAudio = { Audio = song, StartAtAudioTimes = { cue.start } }, OnStart = cue.callback })
	end
	for _, cue in cues.tweens do
		local tween = { Object = cue.object, Info = cue.info, Properties = { [cue.property] = cue.goal } }
		Schema:tween({ StartTimes = cue.starts, Tween = tween })
	end
	for _, cue in cues.intervals do
		Schema:interval({ StartTime = cue.start, Frequency = cue.frequency, OnInterval = cue.callback })
	end
end
