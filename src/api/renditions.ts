/** The names of a streaming copy's renditions, which are also those of their files and playlists. */
export const renditionNames = {
  /** Index 0 is the lightest. */
  video: (index: number) => `video${index}`,
  audio: "audio",
};
