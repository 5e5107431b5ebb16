module.exports = {
  '@ninelives/api': require('@ninelives/api'),
  '@ninelives/core': require('@ninelives/core'),
  '@ninelives/core/inspect': require('@ninelives/core/inspect'),
  '@ninelives/react': require('@ninelives/react'),
  '@ninelives/config': require('@ninelives/config'),
  '@ninelives/devtools': require('@ninelives/devtools'),
  '@ninelives/devtools/production': require('@ninelives/devtools/production'),
  '@ninelives/handover': require('@ninelives/handover'),
  react: require('react'),
  'react-dom/client': require('react-dom/client'),
};
