// EncodingService's Base64 methods. Its compression and hash methods are not simulated.
import { checkType } from "../../datatypes/define";
import { decodeBase64, encodeBase64 } from "../../host/base64";
import { throwError } from "../../host/errors";
import { registerBehaviour } from "../../instances/behaviour";

registerBehaviour("EncodingService", {
	methods: {
		Base64Encode: (_, input) =>
			buffer.fromstring(encodeBase64(buffer.tostring(checkType(input, "buffer", "Base64Encode")))),
		Base64Decode: (_, input) =>
			buffer.fromstring(
				decodeBase64(buffer.tostring(checkType(input, "buffer", "Base64Decode"))) ??
					throwError("input is not valid Base64"),
			),
	},
});
