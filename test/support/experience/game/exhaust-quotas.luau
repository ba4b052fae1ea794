-- Game code that exhausts the MemoryStore quota and this server's share of the DataStore budget.
local seconds = ...
local map = game:GetService("MemoryStoreService"):GetSortedMap("Game")
local store = game:GetService("DataStoreService"):GetDataStore("Game")
local stopAt = os.clock() + seconds

local function callRepeatedly(threadCount: number, call)
	for thread = 1, threadCount do
		task.spawn(function()
			local iteration = 0
			while os.clock() < stopAt do
				iteration += 1
				if not pcall(call, thread, iteration) then
					task.wait(0.5)
				end
			end
		end)
	end
end

callRepeatedly(30, function(thread, iteration)
	if iteration <= 2 then
		map:SetAsync(tostring(thread), 0, seconds)
	else
		map:GetRangeAsync(Enum.SortDirection.Ascending, thread)
	end
end)
callRepeatedly(12, function(thread, iteration)
	store:GetAsync(`{thread} {iteration}`)
end)
