module.exports = {
  api: require('@ninelives/api'),
  config: require('@ninelives/config'),
  core: require('@ninelives/core'),
  handover: require('@ninelives/handover'),
  inspect: require('@ninelives/core/inspect'),
  react: require('@ninelives/react'),
};
