import { MARKER } from "./marker.js";

const FOLDED = "linguist-generated gitlab-generated";

/** GitHub and GitLab fold these files in a review, which leaves the two modules that have the binding's own code. */
export const GIT_ATTRIBUTES = `# ${MARKER}. Do not edit: the next run overwrites this file.
/runtime/** ${FOLDED}
/.gen-facade.json ${FOLDED}
/.gitattributes ${FOLDED}
`;
