// Pages, for any service that returns paginated results.
import { throwError } from "../host/errors";
import { registerBehaviour } from "../instances/behaviour";
import { toInstance } from "../instances/proxy";
import { createNode } from "../instances/tree";
import type { Node, World } from "../object-model";

interface PagesState {
	pages: defined[][];
	pageIndex: number;
	/** Simulates the request for the next page, which has `count` items. */
	fetchPage?: (count: number) => void;
}

function createPagesState(): PagesState {
	return { pages: [[]], pageIndex: 0 };
}

function isFinished(node: Node): boolean {
	const { pages, pageIndex } = node.getState(createPagesState);
	return pageIndex === pages.size() - 1;
}

/** With `hasUnevenPages`, each page has a random number of items from 0 to `pageSize`. */
export function createPages(
	world: World,
	className: string,
	items: defined[],
	pageSize: number,
	fetchPage?: PagesState["fetchPage"],
	hasUnevenPages = false,
): Instance {
	const node = createNode(world, className);
	const pagesState = node.getState(createPagesState);
	let startIndex = 0;
	pagesState.pages = [];
	do {
		const count = math.min(
			hasUnevenPages ? world.random.NextInteger(0, pageSize) : pageSize,
			items.size() - startIndex,
		);
		pagesState.pages.push(items.move(startIndex, startIndex + count - 1, 0, []));
		startIndex += count;
	} while (startIndex < items.size());
	if (hasUnevenPages) pagesState.pages.unshift([]);
	pagesState.fetchPage = fetchPage;
	return toInstance(node);
}

registerBehaviour("Pages", {
	properties: { IsFinished: { get: isFinished } },
	methods: {
		GetCurrentPage: (node) => [...node.getState(createPagesState).pages[node.getState(createPagesState).pageIndex]],
		AdvanceToNextPageAsync: (node) => {
			const pagesState = node.getState(createPagesState);
			if (isFinished(node)) throwError("No pages to advance to");
			pagesState.fetchPage?.(pagesState.pages[pagesState.pageIndex + 1].size());
			pagesState.pageIndex++;
		},
	},
});
