// What other features and the adapters may import from teams. Its values run on the server only.
export { balanceGroups } from "./server/balance";
