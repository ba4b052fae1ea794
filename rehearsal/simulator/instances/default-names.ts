// The name of a new instance, as recorded in Studio.

/** The classes whose instances are not named after them, by that name. */
const CLASS_NAMES_BY_NAME: Record<string, string> = {
	Bloom: "BloomEffect",
	Blur: "BlurEffect",
	"Body Colors": "BodyColors",
	Clothing: "Pants Shirt",
	ColorCorrection: "ColorCorrectionEffect",
	ColorGrading: "ColorGradingEffect",
	CornerWedge: "CornerWedgePart",
	DepthOfField: "DepthOfFieldEffect",
	Event: "BindableEvent",
	Folder: "GeneratedFolder",
	Function: "BindableFunction",
	Instance: `AnimationGraphDefinition AnimationNodeDefinition AnimationValueNodeDefinition AnimationValueOutputDefinition
		Annotation AudioSearchParams BubbleChatMessageProperties CompositeValueCurve CurveAnimation DataStoreGetOptions
		DataStoreIncrementOptions DataStoreOptions DataStoreSetOptions EulerRotationCurve ExperienceInviteOptions FloatCurve
		FunctionalTest GetTextBoundsParams HiddenSurfaceRemovalAsset HumanoidController MarkerCurve PartOperationAsset
		RotationCurve StateMachineTransitionDefinition TeleportOptions TextChatMessageProperties ValueCurve Vector3Curve
		VehicleController VisualizationMode VisualizationModeCategory WorkspaceAnnotation`,
	Intersection: "IntersectOperation",
	Mesh: "BlockMesh CylinderMesh FileMesh SpecialMesh",
	Message: "Hint",
	NegativePart: "NegateOperation",
	PlaneConstraint: "Plane",
	Pose: "NumberPose",
	"Shirt Graphic": "ShirtGraphic",
	SunRays: "SunRaysEffect",
	Truss: "TrussPart",
	Union: "UnionOperation",
	Value: `BinaryStringValue BoolValue BrickColorValue CFrameValue Color3Value DoubleConstrainedValue IntConstrainedValue IntValue
		NumberValue ObjectValue RayValue StringValue Vector3Value`,
	Wedge: "WedgePart",
};

const nameByClass = new Map<string, string>();
for (const [name, classNames] of pairs(CLASS_NAMES_BY_NAME))
	for (const [className] of classNames.gmatch("%w+")) nameByClass.set(className as string, name);

export function getDefaultName(className: string): string {
	return nameByClass.get(className) ?? className;
}
