import "./humanoid-body";
import "./humanoid";
import "./players";
import "./seats";
import "./touches";
