import { availablePlatforms, PLATFORM_NAMES } from "../../../scripts/platforms/platforms.mjs";

export const CHOSEN: string[] = process.env.TEST_PLATFORMS?.split(",") ?? availablePlatforms();

/** The tests that go across platforms need every one of them. */
export const HAS_ALL: boolean = PLATFORM_NAMES.every((name: string) => CHOSEN.includes(name));
