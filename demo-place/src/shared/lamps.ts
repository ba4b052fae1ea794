import type { AudioCue, Schema } from "@rbxts/showrunner";

/** Sets the Brightness of every PointLight under `lamps` from the music's loudness. It is 0.5 during silence. */
export function syncLampsToMusic(schema: Schema, music: AudioCue, lamps: Instance): void {
	const lights = lamps
		.GetDescendants()
		.filter((descendant): descendant is PointLight => descendant.IsA("PointLight"));
	schema.interval({
		Frequency: 0.1,
		SyncToAudio: { Audio: music },
		OnInterval: () => {
			for (const light of lights) light.Brightness = 0.5 + 4 * music.CurrentSoundIntensityRatio;
		},
	});
}
