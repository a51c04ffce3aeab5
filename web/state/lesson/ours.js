// Our lessons' files, which load when the first is opened.

export { default as exercises } from "../../../lessons/exercises.json";
export { default as theorem } from "../../../lessons/theorem.json";
export { default as tour } from "../../../lessons/tour.json";
