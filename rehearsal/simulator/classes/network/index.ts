import "./bindables";
import "./remote-events";
import "./remote-functions";
import "./streaming";
