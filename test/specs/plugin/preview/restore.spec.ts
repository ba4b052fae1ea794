// Tests that the preview matches the game, and leaves the place as it found it.
import { expectDeepEqual } from "../../../support/assertions";
import { openPluginModules, PluginModuleDriver } from "../../../support/plugin-modules";
import { CREATE_TRACKS, listStudioVariants, READ_PLACE_STATE, SCENE } from "../../../support/preview-scene";
import { createFolder, createPart, createSceneItem } from "../../../support/scenes";

const READ_PROPERTIES = `return { roundValue(findUnique("Prop").Position.X), roundValue(findUnique("Lamp").Position.Z), roundValue(findUnique("Beam").Position.Y), findUnique("Door").Material.Name,
	roundValue(Lighting.ClockTime), Lighting.Brightness, roundValue(Lighting.BloomEffect.Size), #Lighting:GetChildren(), roundValue(workspace.CurrentCamera.CFrame.Y), roundValue(workspace.CurrentCamera.FieldOfView) }`;

const READ_CAMERA = `local camera = workspace.CurrentCamera return { tostring(camera.CFrame), tostring(camera.Focus), camera.FieldOfView, camera:GetAttributes() }`;

export = () => {
	for (const [title, openDriver] of listStudioVariants()) {
		describe(title, () => {
			it("matches the game at any time in any seek order, and restores a place that was saved during the preview", () => {
				const driver = openDriver();
				driver.evaluate(CREATE_TRACKS);
				const [placeState, cameraState] = [driver.evaluate(READ_PLACE_STATE), driver.evaluate(READ_CAMERA)];
				driver.evaluate(`openPreview() preview:setLookThrough(true)`);
				const times = [3.5, 0.5, 2.5, 1.5];
				const previewValues = times.map((time) => driver.evaluate(`preview:seek(${time}) ${READ_PROPERTIES}`));
				expectDeepEqual(driver.evaluate(`return { _G.ran, #findAll("Spin"), #preview:getChangedObjects() }`), {
					2: 0,
					3: 0,
				});

				const reopened = driver.saveAndReopen();
				reopened.evaluate(`PreviewModule.cleanUpStalePreviews()`);
				expectDeepEqual(
					[reopened.evaluate(READ_PLACE_STATE), reopened.evaluate(READ_CAMERA)],
					[placeState, cameraState],
				);
				const [server, client] = driver.publish();
				expectDeepEqual(
					[server.get(READ_PLACE_STATE), client.get(`return Lighting.Brightness`)],
					[placeState, 3],
				);
				const sequencer = `local sequencer = require(game.ReplicatedStorage.EventSequencer)`;
				server.start(
					`${sequencer} sequencer.loadScene("Act", 0) task.wait(1) require(game.ReplicatedStorage.Showrunner).Sequencer.pause()`,
				);
				driver.universe.advance(2);
				times.forEach((time, index) => {
					server.get(`${sequencer} sequencer.seek(${time})`);
					driver.universe.advance(0.5);
					expectDeepEqual(client.get(READ_PROPERTIES), previewValues[index]);
				});

				driver.evaluate(
					`preview:close() preview:seek(1) preview:setLookThrough(true) preview:discardChanges()`,
				);
				expectDeepEqual(
					[driver.evaluate(READ_PLACE_STATE), driver.evaluate(READ_CAMERA)],
					[placeState, cameraState],
				);
			});
		});
	}

	it("replaces a loaded environment, and suspends itself when the environment is loaded again", () => {
		const driver = openPluginModules([SCENE]);
		const loadClientFolder = `require(root.framework.scene["editor-environments"]).loadEditorEnvironment(scene, "Client")`;
		const readState = `return { findUnique("Prop").Archivable, preview.status.isSuspended }`;
		const readLoadedId = `return scene.Environment:GetAttribute("LoadedClientId")`;
		const loadedId = driver.evaluate(`${loadClientFolder} ${readLoadedId}`);
		expectDeepEqual(driver.evaluate(`openPreview() preview:close() ${readLoadedId}`), loadedId);
		driver.evaluate(`openPreview()`);
		expectDeepEqual(driver.evaluate(readState), [false, false]);
		driver.evaluate(loadClientFolder);
		expectDeepEqual(driver.evaluate(readState), [true, true]);
		driver.evaluate(`preview:seek(1)`);
		expectDeepEqual(driver.evaluate(readState), [false, false]);
		driver.evaluate(`preview:close()`);
		expectDeepEqual(driver.evaluate(`return { findUnique("Prop").Archivable, findUnique("Prop").Parent.Name }`), [
			true,
			"Act",
		]);
	});

	it("adds no backup to the place until it overrides a property", () => {
		const environment = [
			createFolder("Client", createPart("Prop")),
			{ className: "Configuration", name: "Lighting" },
		];
		const driver = openPluginModules([createSceneItem("Act", { environment })]);
		const readBackups = `local names = {} for _, item in { Lighting, workspace.CurrentCamera, Lighting.Bloom } do
			for name in item:GetAttributes() do if name ~= "TimelineId" then table.insert(names, name) end end end
			table.sort(names) return { names, #game.CollectionService:GetTagged("ShowrunnerKept"), #game.ServerStorage:GetChildren() }`;
		driver.evaluate(`createInstance("BloomEffect", "Bloom", Lighting, { Size = 9 })
			addTrack(findInScene("Prop"), "Transparency", 0, 0, 4, 1) openPreview() preview:setLookThrough(true) preview:seek(2)`);
		expectDeepEqual(driver.evaluate(readBackups), [[], 0, 0]);

		driver.evaluate(`Lighting.FogEnd, workspace.CurrentCamera.FieldOfView, Lighting.Bloom.Size = 5, 30, 40`);
		driver.evaluate(
			`local edit = preview:captureInstance(Lighting.Bloom)[1] addTrack(edit.target, edit.property, 2, edit.value)`,
		);
		expectDeepEqual(driver.evaluate(readBackups), [["ShowrunnerKept_FieldOfView"], 2, 1]);
		const readValues = `return { Lighting.FogEnd, workspace.CurrentCamera.FieldOfView, Lighting.Bloom.Size }`;
		expectDeepEqual(
			[driver.evaluate(`preview:close() ${readValues}`), driver.evaluate(readBackups)],
			[
				[5, 70, 9],
				[[], 0, 0],
			],
		);
	});

	it("stops controlling the camera when the user moves it", () => {
		const driver = openPluginModules([SCENE]);
		driver.evaluate(`${CREATE_TRACKS} openPreview() preview:setLookThrough(true) preview:seek(2)`);
		driver.studio.moveCamera(driver.evaluate(`return CFrame.new(0, 99, 0)`));
		const readView = `return { preview.status.isLookingThrough, workspace.CurrentCamera.CFrame.Y, workspace.CurrentCamera.FieldOfView }`;
		expectDeepEqual(driver.evaluate(`preview:seek(3) ${readView}`), [false, 99, 30]);
		expectDeepEqual(driver.evaluate(`preview:close() ${readView}`), [false, 99, 70]);
	});

	it("restores Lighting after two collaborators' previews, and after one of them crashes", () => {
		const localUser = openPluginModules([SCENE], {
			teamCreate: true,
			switches: { unarchivable: "shared", cameraChildren: "shared" },
		});
		localUser.evaluate(CREATE_TRACKS);
		const placeState = localUser.evaluate(READ_PLACE_STATE);
		const collaborator = new PluginModuleDriver(localUser.universe, localUser.studio.invite());
		const runAndReplicate = (driver: PluginModuleDriver, source: string) => {
			driver.evaluate(source);
			localUser.universe.advance(0.5);
		};
		runAndReplicate(localUser, `openPreview() preview:seek(2)`);
		runAndReplicate(collaborator, `PreviewModule.cleanUpStalePreviews() openPreview() preview:seek(3)`);
		runAndReplicate(collaborator, `findInScene("Beam").Transparency = 0.5 preview:close()`);
		expectDeepEqual(
			localUser.evaluate(
				`return { Lighting.ClockTime, Lighting.Brightness, findUnique("Beam").Transparency, #preview:getChangedObjects() }`,
			),
			[4, 7, 0.5, 0],
		);
		localUser.studio.crash();
		const reopened = new PluginModuleDriver(localUser.universe, collaborator.studio.invite({ userId: 1 }));
		runAndReplicate(reopened, `PreviewModule.cleanUpStalePreviews()`);
		expectDeepEqual(collaborator.evaluate(READ_PLACE_STATE), placeState);
	});
};
