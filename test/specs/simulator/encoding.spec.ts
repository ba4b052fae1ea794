import { expectDeepEqual, expectError } from "../../support/assertions";
import { TestPlace } from "../../support/probe";

const HELPERS = `local service = game:GetService("EncodingService")
	local function encode(text) return buffer.tostring(service:Base64Encode(buffer.fromstring(text))) end
	local function decode(text) return buffer.tostring(service:Base64Decode(buffer.fromstring(text))) end`;

export = () => {
	it("encodes the test vectors of RFC 4648 as Base64", () => {
		expectDeepEqual(
			new TestPlace().server.get(`${HELPERS}
				return { encode(""), encode("f"), encode("fo"), encode("foo"), encode("foob"), encode("foobar") }`),
			["", "Zg==", "Zm8=", "Zm9v", "Zm9vYg==", "Zm9vYmFy"],
		);
	});

	it("round-trips every byte value and padding length", () => {
		const isEqual = new TestPlace().server.get(`${HELPERS}
			local bytes = ""
			for byte = 0, 256 do
				if decode(encode(bytes)) ~= bytes then return false end
				bytes ..= string.char(byte % 256)
			end
			return true`);
		expect(isEqual).to.equal(true);
	});

	it("throws for invalid Base64 and for an argument that is not a buffer", () => {
		const { server } = new TestPlace();
		for (const input of ["Zg=", "Z!==", "Z===", "Zg==Zg=="])
			expectError(() => server.get(`${HELPERS} return decode("${input}")`), "not valid Base64");
		expectError(() => server.get(`${HELPERS} return service:Base64Encode("f")`), "buffer expected, got string");
	});
};
